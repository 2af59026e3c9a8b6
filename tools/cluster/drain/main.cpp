// A consumer that does nothing: reads COUNT messages as a worker does, and prints how many seconds that took.
#include <iostream>

#include "tools/cluster/jetstream/reader.hpp"

int main(int argc, char** argv) try {
  using namespace jertl::jetstream;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 4) throw std::invalid_argument("usage: drain URL STREAM SUBJECT COUNT");
  const std::size_t count = std::stoul(words[3]);
  const auto start = std::chrono::steady_clock::now();
  Servers servers(words[0]);
  Link link(servers);
  Reader reader(link, {words[1], words[2]}, 0);
  for (std::size_t read = 0; read < count;) read += reader.next().size();
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
