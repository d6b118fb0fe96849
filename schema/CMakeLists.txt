ragno_module(schema USES ragno::base LIBRARIES SQLite::SQLite3)
ragno_embed(ragno_schema migration_files migrations)
