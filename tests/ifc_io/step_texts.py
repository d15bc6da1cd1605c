"""Small IFC files, typed by hand so that a test can damage them byte by byte."""

GUID = "0123456789ABCDEFGHIJ{:02d}".format


def step_text(*extra, name="Purlin", schema="IFC4"):
    """A project (#1) and three beams (#10, #11, #12), and the extra lines."""
    old = schema.startswith("IFC2X3")
    history, predefined_type = ("#6", "") if old else ("$", ",$")
    lines = [
        "ISO-10303-21;",
        "HEADER;",
        "FILE_DESCRIPTION(('ViewDefinition [CoordinationView]'),'2;1');",
        "FILE_NAME('roof.ifc','2024-01-01T00:00:00',(''),(''),'','','');",
        f"FILE_SCHEMA(('{schema}'));",
        "ENDSEC;",
        "DATA;",
        f"#1=IFCPROJECT('{GUID(1)}',{history},'Hall',$,$,$,$,(#22),#24);",
        "#2=IFCPERSON('p','P',$,$,$,$,$,$);",
        "#3=IFCORGANIZATION($,'O',$,$,$);",
        "#4=IFCPERSONANDORGANIZATION(#2,#3,$);",
        "#5=IFCAPPLICATION(#3,'1','A','a');",
        "#6=IFCOWNERHISTORY(#4,#5,$,.NOCHANGE.,$,$,$,0);",
        *(
            f"#{n}=IFCBEAM('{GUID(n)}',{history},'{name}',$,$,$,$,${predefined_type});"
            for n in (10, 11, 12)
        ),
        "#20=IFCCARTESIANPOINT((0.1234567890123456789,0.,0.));",
        "#21=IFCAXIS2PLACEMENT3D(#20,$,$);",
        "#22=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#21,$);",
        "#23=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        "#24=IFCUNITASSIGNMENT((#23));",
        *extra,
        "ENDSEC;",
        "END-ISO-10303-21;",
    ]
    return "\n".join(lines) + "\n"
