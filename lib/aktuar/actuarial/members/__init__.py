"""From the members' benefits to the provisions and their stresses."""
