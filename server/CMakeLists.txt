ragno_module(server USES ragno::api LIBRARIES Boost::headers)
target_include_directories(ragno_server SYSTEM PRIVATE ${MUSTACHE_INCLUDE})
ragno_embed(ragno_server template_files templates)
ragno_embed(ragno_server asset_files assets)
