"""Plants small enough to work out on paper, for the tests of plans and reports."""

import io

import pandas as pd

import plantmodel

# A tonne of plate takes 1.25 t of slab at 80, and 2 hours of the mill. March is two units of time long and
# counts for half. The mill fills up in both months, and 5 of March's rate of 55 come from stock.
MILL = {
    "settings": "name,value\ntitle,Plate mill\nobjective,profit\nconstant,-100",
    "sites": "site\nGary\nToledo",
    "periods": "period,length,discount\nFebruary,1,1\nMarch,2,0.5",
    "items": "item,unit\nslab,t\nplate,t",
    "technology": "item,rolling\nslab,-1.25\nplate,1",
    "equipment": "equipment,rolling\nmill,2",
    "capacity": "equipment,site,capacity\nmill,Gary,100",
    "buy": "item,site,price\nslab,Gary,80",
    "sell": "item,site,period,price,min,max\nplate,Gary,February,150,,\nplate,Toledo,March,300,55,55",
    "lanes": "item,from,to,cost\nplate,Gary,Toledo,10",
    "storage": "item,site,cost\nplate,Gary,4",
}

# Half of each component gives an octane of 90, at a cost of 50.
PETROL = {
    "buy": "item,price,max\nnaphtha,40,\nreformate,60,70",
    "blends": "product,component\npetrol,naphtha\npetrol,reformate",
    "qualities": "item,quality,value\nnaphtha,octane,80\nreformate,octane,100\nnaphtha,lead,1",
    "specs": "product,quality,min\npetrol,octane,90",
    "sell": "item,min,max\npetrol,100,100",
}


def plant(base=None, **tables):
    """From CSV text for each table. None removes one of the base's."""
    texts = {name: text for name, text in ((base or {}) | tables).items() if text is not None}
    return plantmodel.load({name: pd.read_csv(io.StringIO(text)) for name, text in texts.items()})


def overloaded_mill():
    """Three units of time give 150 t at most, and March asks for 160."""
    return plant(MILL, sell="item,site,period,price,min,max\nplate,Toledo,March,300,80,80")


def endless_mill():
    return plant(MILL, equipment=None, capacity=None, storage=None)
