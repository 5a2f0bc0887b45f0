"""Where instances come from: files, generators, uncertainty models and travel data."""

from ruscp_bench.sources.generators.cities import RandomCity
from ruscp_bench.sources.generators.covers import RandomCover
from ruscp_bench.sources.load import load_instance
from ruscp_bench.sources.notices import InputWarning
from ruscp_bench.sources.tables.instance_table import instance_from_frame, write_instance
from ruscp_bench.sources.travel.columns import TravelColumns
from ruscp_bench.sources.travel.coordinates import Coordinates, read_coordinates
from ruscp_bench.sources.travel.models import Lognormal, Trips, Zones
from ruscp_bench.sources.travel.siting import instance_from_travel
from ruscp_bench.sources.uncertainty import Columnwise, NoUncertainty, Uncertainty, Uniform

__all__ = [
    "Columnwise",
    "Coordinates",
    "InputWarning",
    "Lognormal",
    "NoUncertainty",
    "RandomCity",
    "RandomCover",
    "TravelColumns",
    "Trips",
    "Uncertainty",
    "Uniform",
    "Zones",
    "instance_from_frame",
    "instance_from_travel",
    "load_instance",
    "read_coordinates",
    "write_instance",
]
