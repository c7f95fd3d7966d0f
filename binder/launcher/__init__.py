"""What lab.py does before any package is installed. Standard library only."""
