"""The web edition: the workbook as a static JupyterLite site. See docs/site.md."""
