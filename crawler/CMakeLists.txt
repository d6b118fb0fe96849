ragno_module(crawler
  USES ragno::schema
  LIBRARIES Boost::headers CURL::libcurl PkgConfig::libpsl pugixml::pugixml ${GUMBO})
