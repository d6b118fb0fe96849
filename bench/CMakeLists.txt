pkg_check_modules(igraph REQUIRED IMPORTED_TARGET igraph)

add_executable(rank_bench rank_bench.cpp generators.cpp igraph_peer.cpp machine.cpp)
target_link_libraries(rank_bench PRIVATE ragno::ranker PkgConfig::igraph OpenMP::OpenMP_CXX nlohmann_json::nlohmann_json)
target_compile_definitions(rank_bench PRIVATE RAGNO_PROGRAM="$<TARGET_FILE:ragno>")
add_dependencies(rank_bench ragno)

pkg_check_modules(xapian REQUIRED IMPORTED_TARGET xapian-core)

add_library(generated_web STATIC web.cpp)
target_link_libraries(generated_web PUBLIC ragno::indexer)

add_executable(search_bench search_bench.cpp excerpts.cpp)
target_link_libraries(search_bench PRIVATE ragno::search generated_web PkgConfig::xapian)
target_compile_definitions(search_bench PRIVATE RAGNO_PROGRAM="$<TARGET_FILE:ragno>")
add_dependencies(search_bench ragno)

add_executable(vector_bench vector_bench.cpp)
target_link_libraries(vector_bench PRIVATE ragno::search)

add_executable(web_server web_server.cpp)
target_link_libraries(web_server PRIVATE generated_web Boost::headers)

add_executable(gumbo_bench gumbo_bench.cpp)
target_link_libraries(gumbo_bench PRIVATE ragno::crawler)

add_executable(embed_bench embed_bench.cpp)
target_link_libraries(embed_bench PRIVATE ragno::encoder nlohmann_json::nlohmann_json)
