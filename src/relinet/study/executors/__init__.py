"""Where a job's runs are solved: in the job itself, or on Dask workers."""
