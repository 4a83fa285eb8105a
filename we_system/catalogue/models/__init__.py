from we_system.catalogue.models.agents import Agent, AgentKey
from we_system.catalogue.models.cached import Cached
from we_system.catalogue.models.expressions import Expression, ExpressionCredit, ExpressionRelation
from we_system.catalogue.models.listings import Listing, ListingKey, Source
from we_system.catalogue.models.manifestations import (
    Embodiment,
    Isbn,
    Manifestation,
    ManifestationCredit,
    ManifestationKey,
)
from we_system.catalogue.models.own_attributes import OwnAttribute
from we_system.catalogue.models.places import Place, TimeSpan
from we_system.catalogue.models.remote_works import PeerBook, RemoteBook, RemoteWork
from we_system.catalogue.models.series import SeriesStatement
from we_system.catalogue.models.themata import ThemaLink, ThemaNeighbour
from we_system.catalogue.models.works import Subject, Work, WorkCredit, WorkRelation

__all__ = [
    "Agent",
    "AgentKey",
    "Cached",
    "Embodiment",
    "Expression",
    "ExpressionCredit",
    "ExpressionRelation",
    "Isbn",
    "Listing",
    "ListingKey",
    "Manifestation",
    "ManifestationCredit",
    "ManifestationKey",
    "OwnAttribute",
    "PeerBook",
    "Place",
    "RemoteBook",
    "RemoteWork",
    "SeriesStatement",
    "Source",
    "Subject",
    "ThemaLink",
    "ThemaNeighbour",
    "TimeSpan",
    "Work",
    "WorkCredit",
    "WorkRelation",
]
