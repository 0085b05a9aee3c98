"""Short ways to write a girder under real loads, for the tests of the formulas."""

WEIGHT = {"kind": "self_weight"}
KIP, FOOT, INCH = 4.4482216, 304.8, 25.4


def design(spans, web, top, bottom=None, fy=355, loads=(), code=None, **tables):
    """Each plate is (width or depth, thickness), and may have its own fy after those."""

    def plate(size, width="width"):
        return {width: size[0], "thickness": size[1], "fy": size[2] if size[2:] else fy}

    girder = {"spans" if isinstance(spans, list) else "span": spans} | tables.pop("girder", {})
    plates = {"web": plate(web, "depth") | tables.pop("web_keys", {}), "top_flange": plate(top)}
    case = {"girder": girder, **plates, "bottom_flange": plate(bottom or top), "loads": list(loads), **tables}
    return case | {"design": {"code": code}} if code else case


def line(value, stage="live", **keys):
    return {"kind": "line", "value": value, "stage": stage, **keys}


def point(value, at, **keys):
    return {"kind": "point", "value": value, "at": at, **keys}


def vehicle(model=None, **keys):
    return {"kind": "vehicle", **({"model": model} if model else {}), **keys}


def slab(width, thickness, fc, **keys):
    return {"width": width, "thickness": thickness, "fc": fc, **keys}
