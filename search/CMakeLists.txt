ragno_module(search USES ragno::indexer ragno::ranker)
