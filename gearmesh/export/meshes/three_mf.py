"""3MF. trimesh's writer does not pass lib3mf's strict reading, so the few parts of the package are written here."""

import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

from .solid import Mesh

_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MAKER = "http://schemas.microsoft.com/3dmanufacturing"
_FIXED = {
    "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Target="/3D/3dmodel.model" Id="model" Type="{_MAKER}/2013/01/3dmodel"/></Relationships>',
}
_CHUNK = 20_000


def write_3mf(mesh: Mesh, path: Path, name: str, closed: bool) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as package:
        for member, content in _FIXED.items():
            package.writestr(member, _HEAD + content)
        with package.open("3D/3dmodel.model", "w") as model:
            model.write(
                f'{_HEAD}<model unit="millimeter" xmlns="{_MAKER}/core/2015/02"><resources>'
                f'<object id="1" type="{"model" if closed else "surface"}" name={quoteattr(name)}><mesh>'.encode()
            )
            for tag, line, rows in (
                (b"vertices", b'<vertex x="%.6f" y="%.6f" z="%.6f"/>\n', mesh.vertices),
                (b"triangles", b'<triangle v1="%d" v2="%d" v3="%d"/>\n', mesh.faces),
            ):
                model.write(b"<%s>\n" % tag)
                for start in range(0, len(rows), _CHUNK):
                    chunk = rows[start : start + _CHUNK]
                    model.write(line * len(chunk) % tuple(chunk.ravel().tolist()))
                model.write(b"</%s>" % tag)
            model.write(b'</mesh></object></resources><build><item objectid="1"/></build></model>')
