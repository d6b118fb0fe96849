ragno_module(api USES ragno::search ragno::reports nlohmann_json::nlohmann_json)
