"""The solvers' versions, for the record of a run."""

import highspy
import pyscipopt


def solver_versions() -> dict[str, str]:
    scip = pyscipopt.Model()
    return {
        "scip_version": f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}",
        "highs_version": str(highspy.Highs().version()),
    }
