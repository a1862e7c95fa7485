"""What the finished agents are held to."""
