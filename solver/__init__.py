"""Search and counting from a group's generators and addition alone."""
