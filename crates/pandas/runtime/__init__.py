"""The helpers that exported scripts carry. A script gets those that it uses, and their imports.

Two blank lines separate the pieces, so none may stand inside a definition.
"""
