"""How large a flow can be, so that the planner need not say it for each flow that is switched on and off.

A ceiling need not hold for every plan. All of them hold together for one of the best plans: among those with
the same yes/no decisions and whole numbers, the one whose flows add up to least.
"""
