"""The common names of sheets, headings and units. Case, spaces, punctuation and a plural s do not count.

In each list the better name comes first: it wins where a sheet has two.
"""

from dataclasses import dataclass


def _list(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


@dataclass(frozen=True)
class Subject:
    """What the name of a sheet says that it holds."""

    tables: tuple[str, ...]  # where there are several, its headings decide
    main: str = ""  # what the cells of a matrix are, if not the table's main value
    quantity: str = ""  # what a column called Quantity is
    ledger: bool = False  # whether rows with the same names add up


BOM = "bom"  # a form of technology, with headings of its own
BOM_COLUMNS = {"process": "parent", "item": "component", "amount": "quantity"}
SHEETS = {
    Subject(("sell",), quantity="demand"): _list(
        "demand, sales, forecast, customers, markets, selling, sales forecast, demand forecast, "
        "customer demand, market demand"
    ),
    Subject(("sell",), quantity="demand", ledger=True): _list(
        "orders, sales orders, customer orders, order book, order lines, open orders, firm orders"
    ),
    Subject(("sell", "buy"), "price"): _list("prices, price list, pricing"),
    Subject(("sell",), "price"): _list("selling prices, sales prices, sell prices, product prices"),
    Subject(("buy",)): _list(
        "purchases, purchasing, buying, procurement, suppliers, vendors, sourcing, purchase prices, "
        "purchase costs, buy prices, supplier prices, material prices, material costs, raw material prices, "
        "raw material costs, ingredient prices, ingredient costs"
    ),
    Subject(("buy",), quantity="max"): _list("supply, supplies"),
    Subject(("buy",), "max", "max"): _list("supply limits, material availability, supplier capacity"),
    Subject(("arrivals",), quantity="amount", ledger=True): _list(
        "receipts, scheduled receipts, purchase orders, open purchase orders, open pos, on order, "
        "in transit, goods in transit, inbound, incoming"
    ),
    Subject(("storage",), quantity="initial"): _list("inventory, inventories, stock"),
    Subject(("storage",), "initial", "initial"): _list(
        "on hand, stock on hand, inventory on hand, opening stock, opening inventory, initial stock, "
        "initial inventory, starting stock, starting inventory, current stock"
    ),
    Subject(("storage",), "safety", "safety"): _list("safety stock"),
    Subject(("storage",)): _list("holding costs, storage costs, carrying costs, warehousing"),
    Subject(("lanes",)): _list(
        "freight, transport, transportation, shipping, freight rates, freight costs, transport costs, "
        "transport rates, transportation costs, shipping costs, shipping rates, routes, haulage, logistics"
    ),
    Subject(("lanes",), "lead"): _list("transit times"),
    Subject((BOM,)): _list("bom, bill of materials, bills of materials, product structure"),
    Subject(("technology",)): _list("recipes, yields, formulations"),
    Subject(("equipment",), ledger=True): _list(
        "routing, run times, cycle times, processing times, machine times, machine usage, resource usage"
    ),
    Subject(("capacity",), quantity="capacity"): _list(
        "capacities, machines, resources, lines, work centres, work centers, machine capacity, "
        "line capacity, resource capacity, production capacity, hours available, available hours"
    ),
    Subject(("processes",)): _list("production, operations, activities"),
    Subject(("processes",), "cost"): _list("production costs, process costs, manufacturing costs"),
    Subject(("qualities",)): _list("assays, properties, analysis, analyses, nutrients, quality"),
    Subject(("specs",)): _list("specifications, product specs, product specifications, quality specs"),
    Subject(("blends",)): _list("blending"),
    Subject(("expansion",)): _list("expansions, investments, capacity expansion"),
    Subject(("items", "sell")): _list("products, finished goods, finished products"),
    Subject(("items", "buy")): _list("materials, raw materials, ingredients, components"),
    Subject(("items",)): _list("skus, item master, product master, material master, parts, articles"),
    Subject(("sites",)): _list("plants, locations, factories, facilities, warehouses, depots"),
    Subject(("periods",)): _list("calendar, months, weeks, horizon, time periods"),
    Subject(("settings",)): _list("parameters, options, assumptions, setup, config"),
}
# These feed their table even where its own sheet gives the same kind of figure.
ALWAYS_READ = _list("demand, sales, orders, purchases, bom, recipes, inventory, freight")
# Beside one of those names, these say that a sheet is not the plan's data.
STALE = _list(
    "old, copy, backup, bak, history, historic, historical, actual, archive, draft, last, previous, prior, "
    "ly, summary, pivot, chart, report, result, output, template, example, test, scratch, calc, "
    "calculation, working, check, analysis, scenario, ytd, unused, dashboard"
)

NEUTRAL = _list(
    "plan, data, table, sheet, input, list, matrix, grid, by, and, the, our, all, fy, tbl, master, level, "
    "current, new, final, planned, expected"
)

MAIN_VALUES = {
    "sell": "demand",
    "buy": "price",
    "capacity": "capacity",
    "qualities": "value",
    "arrivals": "amount",
    "lanes": "cost",
    "storage": "cost",
    "technology": "amount",
    "equipment": "amount",
}

ITEM = _list(
    "item, sku, item code, product code, sku code, material code, part number, part no, item number, "
    "item no, item id, product id, sku id, material id, material number, material no, article number, "
    "product, material, article, part, raw material, ingredient, finished good, finished product, goods, "
    "commodity, item name, product name, material name, sku name"
)
COMPONENT = _list(
    "component, component item, component code, component sku, component part, component id, child, "
    "child item, child sku, child part, ingredient, input, raw material, stream, feedstock, component name"
)
PARENT = _list(
    "parent, parent item, parent sku, parent code, parent part, parent product, parent id, assembly, "
    "finished good, finished product, end product, output, product, product code, parent name, product name"
)
PROCESS = _list("process, recipe, activity, process name, recipe name")
QUANTITY = _list("quantity, qty, volume, amount, units, tonnes, tons, pieces, pcs, cases")
RATES = _list("rate, run rate, production rate, throughput, speed, output")  # only with a unit such as t/h
MEASURE = _list("measure, metric, key figure, measure name, data type, variable")
_BLEND = _list("product, blend, grade, finished product")
_PER_UNIT = _list(
    "quantity per, qty per, quantity per parent, qty per parent, quantity per assembly, qty per assembly, "
    "usage, consumption, quantity required, qty required, per unit"
)
_MAKING_COST = _list("production cost, making cost, manufacturing cost, processing cost, conversion cost")
_SELLING_PRICE = _list("selling price, sales price, sell price")
_BUYING_PRICE = _list("purchase price, purchase cost, buy price, buying price, material cost")
_HOLDING_COST = _list(
    "holding cost, storage cost, carrying cost, inventory cost, inventory holding cost, stock holding cost, "
    "holding"
)
_ON_HAND = _list(
    "on hand, opening stock, opening inventory, initial stock, initial inventory, starting stock, "
    "starting inventory, start stock, beginning inventory, beginning stock, stock on hand, qty on hand, "
    "quantity on hand, on hand qty, on hand quantity, inventory on hand, current stock, in stock, "
    "opening balance"
)
_SAFETY = _list("safety stock, buffer stock")
_LIFE = _list("shelf life")
_STORE_MAX = _list("max stock, maximum stock, max inventory, storage capacity, storage limit, max storage")
_AVAILABLE = _list(
    "hours available, available hours, available, availability, hours, capacity hours, machine hours, "
    "regular hours, available capacity, max capacity, available time, time available, minutes available, "
    "available minutes"
)
_MIN_ORDER = _list(
    "moq, min order, minimum order, min order qty, min order quantity, minimum order qty, "
    "minimum order quantity"
)
_ORDER_STEP = _list("order multiple, order increment, lot multiple")

# In any table that has the column.
HEADINGS = {
    "item": ITEM,
    "site": _list(
        "site, plant, location, factory, facility, warehouse, depot, dc, works, refinery, branch, "
        "distribution centre, distribution center, site code, plant code, location code, site name, "
        "plant name, location name"
    ),
    "period": _list(
        "period, week, wk, week no, week number, week starting, week commencing, week beginning, "
        "week start, week of, week ending, wc, month, month name, quarter, time period, bucket, due date, "
        "delivery date, due, delivery week, delivery month, due week, due month, required date, "
        "requested date, need date, ship date, arrival date, arrival, eta, expected date, receipt date, "
        "date, day, year"
    ),
    "offer": _list("offer, tier, contract"),
    "equipment": _list(
        "equipment, machine, resource, line, work centre, work center, production line, workstation, "
        "machine name, resource name, machine id, asset"
    ),
    "process": (*PROCESS, "operation"),
    "quality": _list("quality, property, attribute, nutrient, characteristic, parameter, spec, element"),
    "product": (*_BLEND, *ITEM),
    "to": _list("destination"),
    "min": _list("minimum, min qty, min quantity, minimum quantity, min volume, lower limit, at least"),
    "max": _list("maximum, max qty, max quantity, maximum quantity, max volume, upper limit, at most"),
    "lead": _list("lead time"),
    "loss": _list("losses, shrinkage, spoilage, loss rate, wastage"),
}
TABLE_HEADINGS = {
    "settings": {"name": _list("setting, parameter, option, key")},
    "sites": {
        "site": _list("name"),
        "group": _list("region, site group, zone"),
        "x": _list("x coordinate, x coord, easting"),
        "y": _list("y coordinate, y coord, northing"),
        "latitude": _list("lat"),
        "longitude": _list("lon, lng, long"),
    },
    "periods": {
        "period": _list("name, start date"),
        "length": _list("duration"),
        "discount": _list("discount factor"),
    },
    "items": {"item": _list("code, name"), "unit": _list("uom, unit of measure, base unit")},
    "technology": {"item": COMPONENT, "amount": (*QUANTITY, *_PER_UNIT, "yield", "coefficient")},
    BOM: {
        "process": (*PARENT, "recipe", *ITEM),
        "item": (*COMPONENT, "material", "part"),
        "amount": (*QUANTITY, *_PER_UNIT),
    },
    "equipment": {
        "process": (*PARENT, *ITEM),
        "amount": (
            *_list("hours, hrs, minutes, mins, seconds, time, run time, cycle time, processing time"),
            *_list("machine hours, machine time, unit time, standard hours, hours required, hours needed"),
            *QUANTITY,
            *_PER_UNIT,
            *RATES,
        ),
        "setup": _list(
            "setup time, setup hours, setup minutes, changeover, changeover time, changeover hours, "
            "changeover minutes, cleaning time"
        ),
    },
    "processes": {
        "process": (*PARENT, *ITEM),
        "cost": (*_MAKING_COST, *_list("unit cost, variable cost, operating cost, running cost")),
        "min": _list("min production, minimum production, min output, min rate"),
        "max": _list("max production, maximum production, max output, max rate, capacity"),
        "fixed_cost": _list("setup cost, changeover cost"),
        "min_if_on": _list(
            "minimum run, min run, min batch, minimum batch, min batch size, minimum batch size, min lot, "
            "minimum lot, min lot size, minimum lot size"
        ),
        "step": _list("batch size, batch multiple, lot multiple"),
        "start_cost": _list("startup cost"),
        "min_on": _list("min up time, minimum up time, min campaign, minimum campaign"),
        "min_off": _list("min down time, minimum down time"),
    },
    "capacity": {
        "equipment": _list("unit, name"),
        "capacity": (*_AVAILABLE, "hrs", "minutes", "max", "maximum", "limit"),
        "overtime": _list("overtime hours, max overtime, overtime limit, overtime available, ot hours"),
        "overtime_cost": _list("overtime rate, ot cost, ot rate, cost of overtime"),
        "fixed_cost": _list("fixed operating cost"),
    },
    "buy": {
        "item": (*COMPONENT, "crude"),
        "offer": _list("supplier, vendor, supplier name, vendor name, supplier code"),
        "price": (*_list("unit price, unit cost, cost, cost price"), *_BUYING_PRICE),
        "min": _list("min purchase, minimum purchase, commitment, committed, take or pay"),
        "max": _list(
            "available, availability, supply, max supply, supply limit, max purchase, maximum purchase, "
            "max available, available quantity, available qty, quantity available, capacity, limit"
        ),
        "fixed_cost": _list("ordering cost, fixed order cost"),
        "min_if_on": _MIN_ORDER,
        "step": _ORDER_STEP,
    },
    "sell": {
        "period": _list("order date, order month, order week, sales month, forecast month"),
        "offer": _list("customer, client, customer name, customer code, buyer, account, channel, market"),
        "price": (*_list("unit price, list price, net price, unit revenue"), *_SELLING_PRICE),
        "demand": _list(
            "forecast, demand forecast, sales forecast, forecast demand, forecast qty, forecast quantity, "
            "demand qty, demand quantity, order qty, order quantity, qty ordered, quantity ordered, "
            "ordered, orders, requirement, required, sales volume"
        ),
        "min": _list("min sales, minimum sales, min demand, minimum demand, committed, commitment"),
        "max": _list("max sales, maximum sales, max demand, maximum demand, sales limit, market limit"),
        "shortage": _list(
            "shortage cost, shortage penalty, stockout cost, stockout penalty, lost sales cost, "
            "lost sale cost, lost sale penalty"
        ),
        "late": _list("late cost, late penalty, backorder cost, backorder penalty, backlog cost"),
        "min_if_on": _MIN_ORDER,
        "step": _ORDER_STEP,
    },
    "arrivals": {"amount": (*QUANTITY, *_list("on order, open qty, order qty, order quantity, in transit"))},
    "lanes": {
        "from": _list(
            "origin, source, ship from, from site, from plant, from location, origin site, origin plant, "
            "source plant, source site, plant, factory, site, location"
        ),
        "to": _list("dest, ship to, to site, to plant, to location, destination site, customer, market"),
        "cost": _list(
            "freight, freight cost, freight rate, transport cost, transportation cost, shipping cost, "
            "unit cost, rate, price, tariff"
        ),
        "max": _list("capacity, lane capacity, limit"),
        "lead": _list("transit time, transit, travel time"),
        "min_if_on": _list("min load, minimum load, min shipment, minimum shipment"),
        "step": _list("truck load, full truck load, truck size, load size, container size"),
    },
    "storage": {
        "initial": (*_ON_HAND, *_list("opening, stock, inventory")),
        "cost": _HOLDING_COST,
        "min": _list("min stock, minimum stock, min inventory, minimum inventory"),
        "max": (*_STORE_MAX, *_list("maximum inventory, capacity, warehouse capacity")),
        "final_min": _list(
            "min closing stock, min ending stock, min final stock, closing stock target, "
            "target closing stock, min ending inventory, target ending inventory, ending inventory target"
        ),
        "safety": _SAFETY,
        "safety_cost": _list("safety stock cost, safety stock penalty, safety penalty"),
        "life": _LIFE,
    },
    "qualities": {"item": (*COMPONENT, "crude"), "value": _list("content, level, amount")},
    "blends": {
        "component": (*COMPONENT, "material", "item"),
        "cost": _list("blending cost, unit cost"),
        "min_share": _list("minimum share, min fraction, min proportion, min inclusion"),
        "max_share": _list("maximum share, max fraction, max proportion, max inclusion"),
    },
    "expansion": {"equipment": ITEM, "cost": _list("unit cost, expansion cost")},
    "limits": {"limit": _list("constraint")},
    "terms": {"limit": _list("constraint"), "weight": _list("coefficient")},
}
# Headings that mean the same on any sheet with a row for each item, although they belong to another table.
GUESTS = {
    "storage": {
        "initial": _ON_HAND,
        "cost": _HOLDING_COST,
        "safety": _SAFETY,
        "life": _LIFE,
        "max": _STORE_MAX,
    },
    "sell": {"price": _SELLING_PRICE, "demand": _list("demand, forecast")},
    "buy": {"price": _BUYING_PRICE},
    "processes": {"cost": _MAKING_COST},
}
GUEST_CAPACITY = ("capacity", *_AVAILABLE[:2])  # on a sheet of equipment

# A heading with one of these words describes its row, even if it stands over numbers.
DESCRIPTIONS = _list(
    "name, code, id, no, nr, number, ref, reference, family, category, type, class, group, status, owner, "
    "colour, color, brand, ean, upc, gtin, barcode, phone, tel, zip, postcode, address, latitude, "
    "longitude, lat, lon, weight, revenue, turnover, margin, profit, value, distance, km, miles, level, "
    "seq, sequence, position, pos, op, step, rank, row, index, year, last, ly, previous, prior, history, "
    "actual, average, avg, ytd, total, lot, bin, po, invoice, uom, updated, manager, contact, population, "
    "version, revision"
)
# Figures that planners keep beside these tables, and that the tables have no place for.
NO_PLACE = {"buy": _list("lead time, lead time days"), "storage": _list("unit cost, unit price, price")}
PLACES = _list("region, zone, area, store, shop, destination, city, country, port, mill")
# With such a column, each row is an entry of its own, and quantities add up.
ENTRIES = _list(
    "order, order no, order number, order id, order ref, sales order, so, po, po no, po number, "
    "purchase order, lot, lot no, lot number, batch, batch no, batch number, bin"
)
ALTERNATIVES = _list("version, revision, rev, alternative, alt, variant, option, recipe, bom, bom id")
INPUTS, OUTPUTS = _list("in, input, uses, used, consumed"), _list("out, output, makes, made, produced")
EVERY = _list(
    "all, any, every, each, all sites, all plants, all locations, all periods, all months, all weeks, "
    "all year, every month, every week, every period, all items, all products, all customers, all suppliers"
)
SUMS = _list("total, grand total, subtotal, sum, average, avg, ytd, full year, fy, annual")
MARKS = {"x": True, "yes": True, "y": True, "true": True, "1": True, "\u2713": True, "\u2714": True}
MARKS |= dict.fromkeys(("no", "n", "false", "0"), False)

MULTIPLES = {
    **dict.fromkeys(_list("k, 000, 000s, 1000, 1000s, thousand, thousands, keur, kusd, kgbp"), 1e3),
    **dict.fromkeys(_list("mn, mio, mm, million, millions, 1000000, meur, musd, mgbp"), 1e6),
    **dict.fromkeys(_list("100, 100s, hundred, hundreds"), 1e2),
    **dict.fromkeys(_list("cent, cents, ct, pence, \u00a2"), 1e-2),
}
DAYS_IN = {"day": 1, "week": 7, "month": 365.25 / 12, "quarter": 365.25 / 4, "year": 365.25}
SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600}
TIMES = {
    "second": _list("s, sec, secs, second, seconds"),
    "minute": _list("min, mins, minute, minutes"),
    "hour": _list("h, hr, hrs, hour, hours"),
    "day": _list("d, day, days, daily"),
    "week": _list("w, wk, wks, week, weeks, weekly"),
    "month": _list("mo, mth, mths, month, months, monthly"),
    "quarter": _list("qtr, quarter, quarters, quarterly"),
    "year": _list("yr, year, years, yearly, annual, annum, pa"),
}
SIZES = {
    "g": _list("g, gram, grams"),
    "kg": _list("kg, kgs, kilo, kilos, kilogram, kilograms"),
    "t": _list("t, ton, tons, tonne, tonnes, mt"),
    "kt": _list("kt, kton, ktons, kilotonnes"),
    "lb": _list("lb, lbs"),
    "ml": _list("ml"),
    "l": _list("l, litre, litres, liter, liters"),
    "hl": _list("hl"),
    "m3": _list("m3, m\u00b3"),
    "gal": _list("gal, gallon, gallons"),
    "bbl": _list("bbl, barrel, barrels"),
    "kbbl": _list("kbbl, kb, mbbl"),
    "kWh": _list("kwh"),
    "MWh": _list("mwh"),
    "pieces": _list("pc, pcs, piece, pieces, ea, each"),
    "dozens": _list("dozen, dozens, doz"),
    "cases": _list("case, cases, box, boxes, carton, cartons"),
    "pallets": _list("pallet, pallets"),
}
CURRENCIES = {
    "$": _list("$, usd, dollar, dollars, kusd, musd"),
    "\u20ac": _list("\u20ac, eur, euro, euros, keur, meur"),
    "\u00a3": _list("\u00a3, gbp, kgbp, mgbp"),
    "\u00a5": _list("\u00a5, jpy, cny"),
    "\u20b9": _list("\u20b9, inr"),
    "CHF": _list("chf"),
}
PLAIN_UNITS = _list("unit, units, item, per, /, in, of, x, period, periods, %, percent, pct")
# In brackets these say that the figure is not the one that its heading stands for.
DOUBTFUL_UNITS = _list(
    "dozen, dozens, doz, lakh, lakhs, crore, crores, bn, billion, billions, truck, truckload, load, trip, "
    "container, batch, order, km, mile, shift, shifts, fixed, old, last, ly, cumulative, cum, total, "
    "min, max, minimum, maximum, actual"
)
