"""The Celery app, and the publishing of messages. A message carries only a job's id and ticket."""

import os
import socket
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import structlog
from celery import Celery

from workers.settings import Settings
from workers.store import keys
from workers.store.serialization import Message

TASK = "pilework.work"
_KEEPALIVE = {"TCP_KEEPIDLE": 5, "TCP_KEEPINTVL": 2, "TCP_KEEPCNT": 3}
"""A worker waits for messages with no timeout. The system would notice a lost host in two hours."""
_log = structlog.get_logger()


def celery_app(settings: Settings) -> Any:
    """The Celery app that uses the store as its broker."""
    url = "redis://store"  # The transport reads the real one, as the job store does.
    app = Celery("pilework", set_as_current=False, fixups=())
    app.conf.update(
        broker_url=url,
        broker_read_url=url,
        broker_write_url=url,
        broker_transport="workers.store.transport:Transport",
        broker_transport_options={
            "store_url": settings.store_url,
            "socket_keepalive": True,
            "socket_keepalive_options": {
                getattr(socket, name): value
                for name, value in _KEEPALIVE.items()
                if hasattr(socket, name)
            },
            "priority_steps": list(keys.LANES.values()),
            "sep": keys.QUEUE_SEPARATOR,
            # The reaper brings back lost work. Celery's own copy of each message in flight would
            # cost two more writes to disk, and stop a worker when the store is full.
            "ack_emulation": False,
        },
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        task_default_queue=keys.QUEUE,
        task_serializer="json",
        accept_content=["json"],
        task_ignore_result=True,
        task_publish_retry=False,
        task_acks_late=True,
        task_reject_on_worker_lost=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
    )
    return app


def _publish(connection: Any, message: Message) -> None:
    """A task by version 2 of Celery's message protocol, in half the time of `send_task`."""
    task_id, arguments = keys.new_id(), (message.job_id, message.ticket)
    # The body is encoded, so the store's scripts know a job's message by its `argsrepr`.
    headers = {"lang": "py", "task": TASK, "id": task_id, "argsrepr": repr(arguments)}
    connection.Producer(auto_declare=False).publish(
        (arguments, {}, {}),
        routing_key=keys.QUEUE,
        priority=keys.LANES[message.lane],
        serializer="json",
        headers=headers | {"ignore_result": True},
        correlation_id=task_id,
    )


class Publisher:
    """Publishes without retrying or raising: the reaper makes up for a message that is lost."""

    def __init__(self, app: Any) -> None:
        self._app = app
        self._idle: dict[int, list[Any]] = {}

    def __call__(self, messages: Sequence[Message]) -> None:
        if not messages:
            return
        # Celery's own pool would hand a broken connection to the next caller, and block when
        # all are in use. A forked process must not touch those of its parent.
        idle = self._idle.setdefault(os.getpid(), [])
        try:
            connection = idle.pop()
        except IndexError:
            connection = self._app.connection_for_write(transport_options={"max_retries": 0})
        try:
            for message in messages:
                _publish(connection, message)
        except Exception as error:
            _log.warning("publish_failed", job_id=messages[0].job_id, cause=type(error).__name__)
            with suppress(Exception):
                connection.collect()
        else:
            idle.append(connection)
