"""The API in a real Jupyter kernel."""

import sys

import psutil
import pytest
from jupyter_client import KernelManager


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    manager = KernelManager(ip="127.0.0.1")
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel(cwd=folder)
    client = manager.client()
    client.start_channels()
    client.wait_for_ready()
    cell(client, "from doobcodes import *")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def cell(client, source):
    """What a cell displays and prints, by type."""
    shown = {}

    def keep(message):
        content = message["content"]
        assert message["msg_type"] != "error", content["evalue"]
        shown.update(content.get("data", {}))
        if message["msg_type"] == "stream":
            shown["printed"] = shown.get("printed", "") + content["text"]

    client.execute_interactive(source, output_hook=keep)
    return shown


@pytest.mark.parametrize("source", ["construct(3)", "Code(construct(3))", "search(3)"])
def test_our_objects_display(source, kernel):
    shown = cell(kernel[1], source)
    assert "D(7,0+7)" in shown["text/plain"]
    assert "D(7,0+7)" in shown["text/html"]


def test_an_export_is_printed(kernel):
    assert "| 1 0 0 1 2 3 1" in cell(kernel[1], "export(construct(3), '-')")["printed"]


def test_the_stop_button_ends_the_solver_and_spares_the_kernel(kernel):
    manager, client = kernel
    process = psutil.Process(manager.provisioner.pid)
    asked = client.execute("search(5, symmetry='none', strategy='complete')")
    while not any(child.cpu_times().user > 1 for child in process.children()):
        assert not client.shell_channel.msg_ready()
        process.cpu_percent(0.05)
    manager.interrupt_kernel()
    reply = client.get_shell_msg()
    assert (reply["parent_header"]["msg_id"], reply["content"]["ename"]) == (
        asked,
        "KeyboardInterrupt",
    )
    assert process.children() == []
    assert cell(client, "search(3).status")["text/plain"] == "'found'"
