ragno_module(cluster_rank USES ragno::indexer ragno::ranker LIBRARIES PkgConfig::petsc SQLite::SQLite3)
target_compile_definitions(ragno_cluster_rank PRIVATE OMPI_SKIP_MPICXX)
