pkg_check_modules(igraph REQUIRED IMPORTED_TARGET igraph)

add_executable(rank_bench rank_bench.cpp generators.cpp igraph_peer.cpp machine.cpp)
target_link_libraries(rank_bench PRIVATE ragno::ranker PkgConfig::igraph OpenMP::OpenMP_CXX)
target_compile_definitions(rank_bench PRIVATE RAGNO_PROGRAM="$<TARGET_FILE:ragno>")
add_dependencies(rank_bench ragno)

pkg_check_modules(xapian REQUIRED IMPORTED_TARGET xapian-core)

add_executable(search_bench search_bench.cpp excerpts.cpp)
target_link_libraries(search_bench PRIVATE ragno::search PkgConfig::xapian)
target_compile_definitions(search_bench PRIVATE RAGNO_PROGRAM="$<TARGET_FILE:ragno>")
add_dependencies(search_bench ragno)
