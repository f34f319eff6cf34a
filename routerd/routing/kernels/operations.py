"""Counts routing's elementary operations, as Apostolopoulos and Tripathi do (section 3.2)."""

KINDS = (
    *("initialisations", "links_read", "labels", "selections"),
    *("cache_lookups", "cache_additions", "cache_updates"),
)


class Operations:
    """One router's counts. The manual's page on result files says what each kind is."""

    def __init__(self) -> None:
        self.initialisations = self.links_read = self.labels = self.selections = 0
        self.cache_lookups = self.cache_additions = self.cache_updates = 0
        self.uncounted = 0
        """The tables that were put off for want of memory, which makes the counts unknown."""

    def table(self) -> dict[str, int]:
        """The counts that are not 0, as plain data."""
        return {kind: getattr(self, kind) for kind in (*KINDS, "uncounted") if getattr(self, kind)}
