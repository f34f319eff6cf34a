"""What drives routers: simulated time, asyncio tasks, processes or containers."""
