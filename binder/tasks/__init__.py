"""What lab.py does inside its virtual environment, where Jupyter can be imported."""
