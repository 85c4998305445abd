"""A sound plant for tests to spoil, and the warnings of tables written as text."""

import plantmodel
from plants import tables

BASE = {
    "sites": "site,group / Gary,lakes / Erie,lakes / Mobile,",
    "periods": "period / Jan / Feb",
    "technology": "item,roll / slab,-1 / plate,1",
    "equipment": "equipment,roll / mill,1",
    "capacity": "equipment,capacity / mill,10",
    "buy": "item,price / slab,3",
    "sell": "item,price / plate,5",
}
LIMIT = {"limits": "limit,max / cap,1", "terms": "limit,flow,name / cap,buy,slab"}
PROFIT = {"settings": "name,value / objective,profit"}
MONTHS = {"periods": "period / Jan / Feb / Mar"}
SITES = {"sites": "site / East / West / North"}


def warnings_of(texts):
    return [str(warning) for warning in plantmodel.load(tables(**texts)).warnings]


def assert_warns(texts, expected):
    """Of one thing, in words that include `expected`; or of nothing, if that is None."""
    found = warnings_of(texts)
    if expected is None:
        assert found == [], found
    else:
        assert len(found) == 1 and expected in found[0], found
