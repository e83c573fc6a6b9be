"""What a build keeps for the next: digests of content, the store of bytes, and their encoding."""
