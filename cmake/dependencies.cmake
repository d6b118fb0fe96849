# Every library comes from the system; scripts/packages/ names the Debian packages.
find_package(Threads REQUIRED)
find_package(OpenMP REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(CURL 7.87 REQUIRED)
find_package(SQLite3 3.40 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(pugixml REQUIRED)
find_package(Eigen3 REQUIRED)

find_package(PkgConfig REQUIRED)
foreach(library libzstd libbrotlidec libxxhash uchardet libpsl)
  pkg_check_modules(${library} REQUIRED IMPORTED_TARGET ${library})
endforeach()

find_library(STEMMER stemmer REQUIRED)
# Gumbo makes many small calls into itself, which cost less when it is linked statically.
find_library(GUMBO NAMES libgumbo.a gumbo REQUIRED)
