cmake_minimum_required(VERSION 3.25)
project(pricing_service LANGUAGES CXX)

find_package(jertl 1.1 REQUIRED)

add_executable(pricing-service main.cpp)
target_link_libraries(pricing-service PRIVATE jertl::jertl)
