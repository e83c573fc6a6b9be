"""The Python interface. `reportgen` itself offers its functions, and loads each when it is used."""
