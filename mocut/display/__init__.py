"""Results in words, tables and shop notation, for the terminal, the notebook and the page alike."""
