import os

# oletools brings defusedxml, which users do not get, and with which openpyxl reads at half the speed.
# This must come before anything imports openpyxl.
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
