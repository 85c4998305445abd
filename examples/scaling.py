"""The postscript's experiment on a small grid: how does an iteration's work grow with sites and periods?"""

import plantmodel

sizes = [1, 2, 4]
runs = plantmodel.scale("steel", sizes, sizes, forms=["elimination", "explicit"], repeats=1, workers=0)
growth = plantmodel.growth(runs)
print(growth[growth["figure"] == "work_per_iteration"].round(2).to_string(index=False))
