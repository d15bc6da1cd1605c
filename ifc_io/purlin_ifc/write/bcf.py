"""Write a BCF archive, version 2.1 or 3.0."""

import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from purlin_ifc.read.records import Reading
from purlin_ifc.write.psets import NAMESPACE
from purlin_ifc.write.topics import AUTHOR, LABEL, PRIORITIES, STATUS, Source, Topic, Version

# The values that topics may take: their type in 2.1, their list and item in 3.0.
_EXTENSIONS = (
    ("TopicType", "TopicTypes", "TopicType", tuple(PRIORITIES)),
    ("TopicStatus", "TopicStatuses", "TopicStatus", (STATUS, "In Progress", "Closed")),
    ("Priority", "Priorities", "Priority", tuple(PRIORITIES.values())),
    ("TopicLabel", "TopicLabels", "TopicLabel", (LABEL,)),
    ("UserIdType", "Users", "User", (AUTHOR,)),
)


def write_bcf(
    topics: Sequence[Topic], reading: Reading, source: Source, version: Version, path: Path
) -> None:
    """With no topics the archive is valid and empty. Raises OSError if it cannot be written."""
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, root in _root_files(source, version):
            indent(root)
            archive.writestr(name, tostring(root, "UTF-8", xml_declaration=True))
        if topics:
            _write_topics(archive, topics, reading, source, version)


def _write_topics(
    archive: ZipFile, topics: Sequence[Topic], reading: Reading, source: Source, version: Version
) -> None:
    # bcf-client and Pillow take long to import, and a roof that passes needs neither.
    from purlin_ifc.write.bcf_xml import SNAPSHOT_FILE, VIEWPOINT_FILE, TopicXml
    from purlin_ifc.write.snapshot import Scene

    xml, scene = TopicXml(version, source), Scene(reading)
    for topic in topics:
        # Neither the verdict nor the file's name goes into the id, so a tracker updates its issue.
        guid = uuid.uuid5(NAMESPACE, f"topic {topic.line.key}")
        view = scene.view(topic.line, topic.colour, topic.caption)
        archive.writestr(f"{guid}/", b"")
        archive.writestr(f"{guid}/markup.bcf", xml.markup(topic, guid))
        archive.writestr(f"{guid}/{VIEWPOINT_FILE}", xml.viewpoint(topic, guid, view))
        archive.writestr(f"{guid}/{SNAPSHOT_FILE}", view.png, ZIP_STORED)


def _root_files(source: Source, version: Version) -> Iterator[tuple[str, Element]]:
    yield "bcf.version", Element("Version", VersionId=version)
    info = Element("ProjectExtension" if version == "2.1" else "ProjectInfo")
    project_id = uuid.uuid5(NAMESPACE, f"project {source.project_guid!r}")
    project = SubElement(info, "Project", ProjectId=str(project_id))
    SubElement(project, "Name").text = source.project_name
    if version == "2.1":
        SubElement(info, "ExtensionSchema").text = "extensions.xsd"
        yield "extensions.xsd", _extension_schema()
    else:
        yield "extensions.xml", _extension_lists()
    yield "project.bcfp", info


def _extension_schema() -> Element:
    schema = Element("xs:schema", {"xmlns:xs": "http://www.w3.org/2001/XMLSchema"})
    redefine = SubElement(schema, "xs:redefine", schemaLocation="markup.xsd")
    for name, _, _, values in _EXTENSIONS:
        simple_type = SubElement(redefine, "xs:simpleType", name=name)
        restriction = SubElement(simple_type, "xs:restriction", base=name)
        for value in values:
            SubElement(restriction, "xs:enumeration", value=value)
    return schema


def _extension_lists() -> Element:
    extensions = Element("Extensions")
    for _, name, item, values in _EXTENSIONS:
        items = SubElement(extensions, name)
        for value in values:
            SubElement(items, item).text = value
    return extensions
