"""What makes rules fast without showing in them."""
