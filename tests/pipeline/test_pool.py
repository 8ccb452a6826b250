import multiprocessing
import os
import subprocess
import sys
from functools import partial

from detailer.pipeline.pool import kept_workers, run_tasks


def test_a_task_that_kills_its_process_is_lost_alone():
    tasks = [partial(abs, -1), partial(os._exit, 1), partial(abs, -3)]
    assert dict(run_tasks(tasks, 2, lambda index: "lost")) == {0: 1, 1: "lost", 2: 3}


def test_kept_workers_serve_every_stage_survive_a_loss_and_end_with_the_work():
    with kept_workers(2, preload="json"):
        stages = [{pid for _, pid in run_tasks([os.getpid] * 4, 2)} for _ in range(3)]
        assert len(set.union(*stages) - {os.getpid()}) in (1, 2)
        tasks = [partial(os._exit, 1), partial(abs, -2)]
        assert dict(run_tasks(tasks, 2, lambda index: "lost")) == {0: "lost", 1: 2}
    assert not multiprocessing.active_children()


def test_a_script_needs_no_main_guard_and_its_workers_get_one_thread(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os, functools\n"
        "from detailer.pipeline.pool import run_tasks\n"
        "task = functools.partial(os.getenv, 'OMP_NUM_THREADS')\n"
        "print(sorted(run_tasks([task, task], 2)), task())\n",
        encoding="utf-8",
    )
    environment = os.environ | {"OMP_NUM_THREADS": "4"}
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, env=environment)
    assert (done.stdout, done.stderr) == ("[(0, '1'), (1, '1')] 4\n", "")
