import sys

from relinet.analysis.products import missing_products, published_summary
from relinet.study.execution import Execution

# This reads config/config.yaml, applies --config, and plans the study. What jobs log reaches the console through it.
execution = Execution(config, workflow, table=published_summary, relay_logs=True)

FINDINGS = execution.findings(outdated=missing_products(Path(execution.folder)))
STEP = [sys.executable, "-P", "-m", "relinet", "step"]
ENVIRONMENT = "../../envs/environment.yaml"


onstart:
    execution.begin()


onsuccess:
    execution.end()


onerror:
    execution.end()
