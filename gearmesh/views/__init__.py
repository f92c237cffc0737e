"""The 3D scene and result tables. Nothing here imports Qt."""
