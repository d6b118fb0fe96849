ragno_module(indexer USES ragno::schema LIBRARIES ICU::uc SQLite::SQLite3 ${STEMMER})
