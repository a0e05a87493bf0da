from relinet.problems.max_reliability.saa_cut import saa_cut as auto
