# All that building and testing jertl needs, from conda-forge. scripts/conda-forge makes this environment and uses it.
name: jertl
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - ccache
  - cmake >=3.25
  - ninja
  - pkg-config
  - antlr
  - antlr-cpp-runtime
  - cli11
  - expat
  - fmt
  - libabseil  # for its copy of cctz, which has no package of its own
  - libboost-devel
  - libedit
  - libsqlite
  - libutf8proc
  - lmdb 0.9.*  # 1.0 has another file format
  - re2
  - tzdata
  - xxhash
  - zlib
  # The Python package
  - python >=3.11
  - pybind11
  - pip
  # The tests
  - catch2 2.*
  - sqlite
