"""Plant tables: `files` reads them into typed tables, and `resolving` spells those out and checks them."""
