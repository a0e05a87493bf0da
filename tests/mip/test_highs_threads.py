"""HiGHS has one pool of threads for all models, a user's own included."""

import highspy

from relinet.mip.highs import Program
from relinet.mip.model import Model


def solves_on_two_threads():
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 2)
    own.addVariable(lb=1, obj=1)
    own.run()
    return own.getModelStatus() == highspy.HighsModelStatus.kOptimal


def test_a_users_models_and_ours_take_turns():
    model = Model()
    model.add_columns([2.0, 3.0])
    for _ in range(2):
        assert solves_on_two_threads()
        assert Program(model).solve().status == "optimal"
    assert solves_on_two_threads()
