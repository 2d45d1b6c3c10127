"""What the three parts share: the partition type, file formats, errors, ring arithmetic."""
