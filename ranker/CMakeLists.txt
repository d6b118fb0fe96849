ragno_module(ranker USES ragno::schema LIBRARIES OpenMP::OpenMP_CXX Eigen3::Eigen)
# Fused multiply-adds would make the last digit depend on the processor.
target_compile_options(ragno_ranker PRIVATE -ffp-contract=off -fno-trapping-math $<$<CONFIG:Release>:-O3>)
