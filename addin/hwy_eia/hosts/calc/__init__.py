"""LibreOffice Calc: Basic wrappers ask a worker in our own interpreter.

The quick way is through `relay`, in LibreOffice's Python, to `relay_worker`. Where that Python cannot start, Basic
itself talks to `worker`, over a loopback connection.
"""
