"""`bpy` has no window, so the panels draw on a layout that holds each call against its API."""

from types import SimpleNamespace

import pytest


class Layout:
    def __init__(self, bpy, shown):
        vars(self).update(bpy=bpy, shown=shown, rna=bpy.types.UILayout.bl_rna)

    def __setattr__(self, name, value):
        assert not self.rna.properties[name].is_readonly

    def __getattr__(self, name):
        parameters = self.rna.functions[name].parameters

        def call(*arguments, **options):
            assert set(options) <= set(parameters.keys())
            if "icon" in options:
                assert options["icon"] in parameters["icon"].enum_items
            if name == "prop":
                self.shown.append(arguments[0].bl_rna.properties[arguments[1]].name)
            if name == "operator":
                operator = getattr(self.bpy.ops.purlincheck, arguments[0].partition(".")[2])
                self.shown.append(operator.get_rna_type().name)
            self.shown.append(options.get("text", ""))
            return self

        return call


@pytest.fixture
def sidebar(bpy):
    """All the text of the panels that show, and of the list's rows."""

    def sidebar():
        from bl_ext.user_default.purlincheck import panels

        shown = []
        context = SimpleNamespace(
            scene=bpy.context.scene,
            view_layer=bpy.context.view_layer,
            region=SimpleNamespace(width=2000),
            preferences=SimpleNamespace(system=SimpleNamespace(ui_scale=1.0)),
        )
        layout = Layout(bpy, shown)
        for cls in panels.CLASSES:
            if cls is panels.PURLINCHECK_UL_lines:
                for row in context.scene.purlincheck_results.rows:
                    cls.draw_item(None, context, layout, None, row, 0, None, "")
            elif not hasattr(cls, "poll") or cls.poll(context):
                cls.draw(SimpleNamespace(layout=layout, shown=getattr(cls, "shown", ())), context)
        return shown

    return sidebar


def test_before_a_check_the_sidebar_offers_the_inputs_and_no_export(sidebar):
    shown = sidebar()
    assert {"IFC file", "Method", "Snow, kN/m²", "Terrain", "Fastening", "Check purlins"} < {*shown}
    assert "Export BCF" not in shown


def test_after_a_check_it_has_the_list_the_legend_and_the_worst_line(
    bpy, panel, hall, expected, sidebar
):
    panel.ifc_path = str(hall)
    bpy.ops.purlincheck.check()
    shown = set(sidebar())
    worst = max(expected["lines"], key=lambda line: line["utilisation"])
    assert {"Export BCF", "Open report", "Clear colours", "fails", "0.8 to 1.0"} < shown
    assert {f"{line['utilisation']:.2f}" for line in expected["lines"]} < shown
    assert {"Governing check", "Remedies", *worst["assumptions"]} < shown
