"""The same analysis of many files: here, in several processes, or on a Dask cluster."""
