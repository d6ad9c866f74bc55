"""One function for each post. A module must import other modules, and not their posts, to keep its own apart."""
