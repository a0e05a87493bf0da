import sys

from relinet.analysis.products import missing_products
from relinet.study.execution import Execution

# This reads config/config.yaml, applies --config, and plans the study.
execution = Execution(config, workflow)

FINDINGS = execution.findings(outdated=missing_products(Path(execution.folder)))
STEP = [sys.executable, "-P", "-m", "relinet", "step"]
ENVIRONMENT = "../../envs/environment.yaml"


onstart:
    execution.begin(keep=[execution.collected, FINDINGS])
    rules.solve_shard.rule.restart_times = execution.retries


onsuccess:
    execution.end()
    print(f"The tables are in {execution.plan.folder / 'tables'}, beside plots/, report.html and runs.parquet.")


onerror:
    execution.end()
    print("The study did not finish. Every finished run is kept, and the same command carries on.")
