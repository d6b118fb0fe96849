ragno_module(base
  USES fmt::fmt tsl::robin_map Threads::Threads
  LIBRARIES ICU::uc ZLIB::ZLIB PkgConfig::libzstd PkgConfig::libbrotlidec PkgConfig::libxxhash PkgConfig::uchardet)
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS RAGNO_VERSION="${PROJECT_VERSION}")
