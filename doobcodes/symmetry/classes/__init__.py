"""One code of each equivalence class."""
