ragno_module(search USES ragno::indexer)
