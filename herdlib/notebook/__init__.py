"""What the notebooks show: tables, figures, the ledger of claims, explorers and the planner."""

from herdlib.notebook._chart import Axes, Curve
from herdlib.notebook._claims import Finding, Slip
from herdlib.notebook._data import load
from herdlib.notebook._diagrams import life_cycle, stock_and_flow
from herdlib.notebook._explorer import Control, View, explore
from herdlib.notebook._figures import axes, fan, figure
from herdlib.notebook._ledger import Ledger
from herdlib.notebook._page import in_text, setup
from herdlib.notebook._planner import planner
from herdlib.notebook._tables import table

__all__ = [
    "Axes",
    "Control",
    "Curve",
    "Finding",
    "Ledger",
    "Slip",
    "View",
    "axes",
    "explore",
    "fan",
    "figure",
    "in_text",
    "life_cycle",
    "load",
    "planner",
    "setup",
    "stock_and_flow",
    "table",
]
