"""A Gymnasium environment: `gymnasium.make("routerd.gym:Routing-v0", scenario=..., k=4)`."""

try:
    import gymnasium
    import networkx  # noqa: F401
except ImportError as error:
    raise ImportError(f"routerd.gym needs {error.name}: pip install 'routerd[gym]'") from None

gymnasium.register("Routing-v0", entry_point="routerd.gym.environment:RoutingEnv")
