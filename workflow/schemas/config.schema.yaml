# For the workflow catalog and for editors. relinet itself validates with study/spec/settings.py.
$schema: https://json-schema.org/draft/2020-12/schema
description: Where and how studies run.
type: object
additionalProperties: false
properties:
  study:
    type: string
    default: quick
    description: "A study in config/studies, or a YAML file."
  extra_methods:
    type: [array, string]
    default: []
    description: "Methods to add to every experiment."
  time_limit:
    type: [number, "null"]
    default: null
    description: "Seconds a run, in place of all the study's own time limits."
  rerun_stale:
    type: boolean
    default: false
    description: "Solve again the runs whose method's code has changed."
  rerun:
    type: [array, string]
    default: []
    description: "Methods or experiments to solve again, stale or not: a name, EXPERIMENT/METHOD or all."
  retry_errors:
    type: boolean
    default: false
    description: "Solve again the runs whose status is error."
  store:
    type: string
    default: results/store
    description: "The folder of all finished runs."
  data:
    type: [string, "null"]
    default: null
    description: "A folder from which to take OR-Library and SNDlib files instead of downloading them."
  orlib_url:
    type: [string, "null"]
    default: null
    description: "Other addresses for OR-Library files, between spaces, with {name} for the graph."
  sndlib_url:
    type: [string, "null"]
    default: null
    description: "Other addresses for SNDlib files, between spaces, with {name} for the network."
  executor:
    type: string
    default: local
    description: "Where runs are solved. With snakemake itself, choose SLURM by its profile instead."
  retries:
    type: integer
    default: 2
    description: "How often a job or a Dask task is tried again when the infrastructure fails."
  partition:
    type: [string, "null"]
    default: null
    description: "The SLURM partition, or several between commas. By default, the cluster's."
  account:
    type: [string, "null"]
    default: null
    description: "The SLURM account."
  qos:
    type: [string, "null"]
    default: null
    description: "The SLURM quality of service."
  wall_minutes:
    type: [integer, "null"]
    default: null
    description: "The longest SLURM job. By default what SLURM allows, or a day if that is less; dask-slurm needs it."
  max_jobs:
    type: integer
    default: 100
    description: "The most SLURM jobs at a time."
  dask_address:
    type: [string, "null"]
    default: null
    description: "A running Dask scheduler. Without one, executor=dask starts workers on this machine."
  dask_interface:
    type: [string, "null"]
    default: null
    description: "The network interface, such as ib0, on which dask-slurm's scheduler and workers listen."
