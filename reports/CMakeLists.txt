ragno_module(reports USES ragno::indexer ragno::ranker LIBRARIES nlohmann_json::nlohmann_json)
