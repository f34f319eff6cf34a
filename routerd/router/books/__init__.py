"""What a router's own links have left, and what each call holds of them."""
