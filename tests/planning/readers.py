"""The readers, with their options as keywords."""

from yieldplan.reading import demand, lots
from yieldplan.reading.options import Reading


def read_history(source, **options):
    return lots.read_history(source, Reading(**options))


def read_histories(source, **options):
    return lots.read_histories(source, Reading(**options))


def read_demand(source, decimal=None, where=None, **options):
    return demand.read_demand(source, Reading(decimal=decimal, where=where, **options))


def read_plant_demand(source, by, decimal=None, products=(), **options):
    reading = Reading(by=by, decimal=decimal, products=products, **options)
    return demand.read_plant_demand(source, reading)


def read_stock(source, by, decimal=None, products=()):
    return demand.read_stock(source, Reading(by=by, decimal=decimal, products=products))
