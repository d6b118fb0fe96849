pkg_check_modules(igraph REQUIRED IMPORTED_TARGET igraph)

add_executable(rank_bench rank_bench.cpp generators.cpp igraph_peer.cpp machine.cpp)
target_link_libraries(rank_bench PRIVATE ragno::ranker PkgConfig::igraph OpenMP::OpenMP_CXX)
target_compile_definitions(rank_bench PRIVATE RAGNO_PROGRAM="$<TARGET_FILE:ragno>")
add_dependencies(rank_bench ragno)
