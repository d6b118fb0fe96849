#pragma once

// Turns every call of SQLite into one through the table that the loading program hands over.

#include <sqlite3ext.h>

SQLITE_EXTENSION_INIT3
