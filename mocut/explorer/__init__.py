"""`mocut explore`: the report made live, on a server that only this machine can reach."""
