"""Plants with yes/no decisions, for the tests of plans and reports. Their figures are illustrative."""

import numpy as np

from small_plants import plant

# Both are set up, which leaves 80 hours. Doors fill their market of 50, and 30 roofs take the rest:
# 500 + 180 - 70 = 610. One more hour makes one more roof, and gains 6.
PRESS = {
    "settings": "name,value\ntitle,Press shop\nobjective,profit",
    "technology": "item,doors,roofs\ndoor,1,\nroof,,1",
    "processes": "process,fixed_cost\ndoors,40\nroofs,30",
    "equipment": "equipment,process,amount,setup\npress,doors,1,10\npress,roofs,1,10",
    "capacity": "equipment,capacity\npress,100",
    "sell": "item,price,max\ndoor,10,50\nroof,6,70",
}
PRESS_PROFIT = 610


def knapsack(projects=40, budgets=5):
    """Projects that draw on several budgets: too hard to settle at the root of a search."""
    rng = np.random.default_rng(0)
    needs = rng.integers(10, 100, (budgets, projects))
    gains = needs.sum(axis=0) + rng.integers(0, 20, projects)

    def lines(heading, rows):
        return "\n".join([heading, *rows])

    return plant(
        settings="name,value\nobjective,profit",
        technology=lines("process,item,amount", (f"p{j},gain,{gain}" for j, gain in enumerate(gains))),
        processes=lines("process,step,max", (f"p{j},1,1" for j in range(projects))),
        equipment=lines(
            "equipment,process,amount", (f"b{i},p{j},{a}" for (i, j), a in np.ndenumerate(needs))
        ),
        capacity=lines("equipment,capacity", (f"b{i},{row.sum() // 2}" for i, row in enumerate(needs))),
        sell="item,price\ngain,1",
    )
