"""The life of a job, step by step, on a real store with no worker."""

import json
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest
import redis

from formats.files import File
from pilework.model.faults import InputError
from tests.helpers import piles
from tests.helpers.desk import ME, Desk
from tests.helpers.services import eventually
from workers.store import keys
from workers.store.blobs import PART_BYTES
from workers.store.errors import (
    Conflict,
    IdempotencyConflict,
    NotFound,
    OverLimit,
    StoreUnavailable,
)
from workers.store.leases import Lease
from workers.store.records import Origin

A_SECOND = 1 / 86_400


@pytest.fixture(scope="module")
def store(start_store):
    return start_store()


@pytest.fixture
def desk(store):
    store.client.flushall()
    return Desk(store)


def test_a_message_holds_only_ids_and_a_duplicate_does_nothing(desk, store):
    job = desk.case()
    (message,) = store.client.lrange(keys.queue("single"), 0, -1)
    assert json.loads(message)["headers"]["argsrepr"] == repr((job.id, 1))
    assert desk.leases.claim(Lease(job.id, 1)).attempt == 1
    assert desk.leases.claim(Lease(job.id, 1)) is None
    assert desk.now(job).status == "running"


def test_a_chunk_that_joins_the_single_jobs_leaves_no_message_among_the_batches(desk, store):
    batch = desk.submit_batch({"cases": [piles.case()]}, ME).job
    assert store.client.llen(keys.queue("batch")) == 1
    time.sleep(0.55)
    desk.leases.claim(Lease(desk.case().id, 1))
    assert desk.sent == [(batch.id, 1, "single")]
    assert store.client.llen(keys.queue("batch")) == 0


def test_only_the_current_attempt_commits_and_the_third_loss_fails(desk, store):
    desk = Desk(store, lease_s=0.05)
    job = desk.case()
    claim = desk.leases.claim(Lease(job.id, 1))
    for attempt in (2, 3):
        eventually(lambda: desk.leases.reap(0.03))
        stale, claim = claim, desk.claim_next()
        assert claim.attempt == attempt
        assert not desk.leases.succeed(stale.lease, b"{}")
        assert desk.leases.renew("w", 1, 1, [stale.lease, claim.lease]) == [stale.lease]
    eventually(lambda: desk.leases.reap(0.03) or desk.now(job).ended)
    assert (desk.now(job).error.code, desk.now(job).retries, desk.sent) == ("crashed", 2, [])


def test_a_result_that_cannot_be_attached_leaves_the_job_to_be_tried_again(desk):
    lease = desk.leases.claim(Lease(desk.case().id, 1)).lease
    with pytest.raises(redis.ResponseError):
        desk.connection.run("commit", *lease, "succeeded", "@" + keys.staged(), "[]", "")
    assert desk.leases.succeed(lease, b"{}")


def test_the_reaper_leaves_a_backlog_alone_and_finds_the_message_that_was_passed(desk):
    desk.leases.renew("w", 5, 60, ())
    backlog = [time.sleep(0.002) or desk.case() for _ in range(5)]
    assert [desk.leases.reap(0) for _ in range(3)] == [[], [], []]
    desk.finish(backlog[1])
    found = [message for _ in range(2) for message in desk.leases.reap(0)]
    assert found == [(backlog[0].id, 1, "urgent")]


def test_a_job_is_accepted_though_its_message_cannot_be_published(desk, store):
    store.client.set(keys.queue("single"), "not a list")
    job = desk.case()
    store.client.delete(keys.queue("single"))
    assert eventually(lambda: desk.leases.reap(0)) == [(job.id, 1, "urgent")]


def test_rows_are_read_in_order_whatever_order_they_come_in(desk):
    job = desk.batch(total=25, chunk_size=10)
    first, second, third = (desk.claim_next() for _ in range(3))
    desk.add_rows(third)
    assert desk.indices(job) == []
    desk.add_rows(first)
    assert desk.indices(job, 4) == [4, 5, 6, 7, 8, 9]
    assert desk.indices(job, 8, 1) == [8]

    desk.cancel(job)
    assert not desk.add_rows(second)
    assert desk.indices(job) == [*range(10), *range(20, 25)]
    assert desk.now(job).done == 15


@pytest.mark.parametrize("seed", range(4))
def test_a_batch_ends_with_each_row_once_under_random_losses_and_cut_chunks(desk, seed):
    chance, held = random.Random(seed), []
    job = desk.batch(total=173, chunk_size=40)
    while desk.sent or held:
        if desk.sent and (not held or chance.random() < 0.6):
            assert len(desk.sent) == 1
            held.append(desk.claim_next())
            continue
        claim = held.pop(chance.randrange(len(held)))
        if not claim.is_chunk:
            assert not held
            desk.leases.succeed(claim.lease, b"{}")
        elif chance.random() < 0.3 and not claim.lost:
            desk.leases.abandon(claim.lease, chance.choice(["crashed", "released"]))
        else:
            desk.add_rows(claim, chance.choice([1, 7, None]))
    assert sum(tally["total"] for tally in desk.tallies(desk.now(job))) == 173
    assert (desk.now(job).status, desk.now(job).done) == ("succeeded", 173)
    assert desk.indices(job) == list(range(173))


def test_a_batch_whose_every_row_kills_its_process_is_given_up(desk):
    job, deaths = desk.batch(total=100_000, chunk_size=500), 0
    while claim := desk.sent and desk.claim_next():
        if claim.lost:
            desk.add_rows(claim)
        else:
            deaths += 1
            desk.leases.abandon(claim.lease, "crashed")
    assert desk.now(job).error.code == "crashed"
    assert deaths < 100


def test_more_waiters_than_a_default_pool_holds_leave_room_for_others(desk):
    job, count = desk.case(), 128
    with ThreadPoolExecutor(count) as threads:
        waits = [threads.submit(desk.wait, job, 30) for _ in range(count)]
        time.sleep(0.5)
        desk.cancel(job)
        assert {wait.result().status for wait in waits} == {"cancelled"}


def test_a_waiter_wakes_when_the_job_ends_and_cancelling_never_removes_a_result(desk):
    job = desk.case()
    assert desk.wait(job, 0.05).status == "queued"
    for refused in (desk.result, desk.delete, desk.rows):
        with pytest.raises(Conflict):
            refused(job)
    (finisher := threading.Timer(0.05, desk.finish, [job])).start()
    job = desk.wait(job, 30)
    finisher.join()
    assert desk.cancel(job) == job
    assert desk.result(job) == b"{}"


@pytest.mark.parametrize("size", [10, 2 * PART_BYTES + 10])
def test_a_claim_and_a_wait_give_the_whole_document_and_result_of_any_size(desk, size):
    document = {"text": "x" * size}
    job = desk.submit_case(document, ME).job
    claim = desk.leases.claim(Lease(job.id, 1))
    assert desk.shared(claim.job) == document
    desk.leases.succeed(claim.lease, result := b"y" * size)
    assert desk.result(desk.wait(job, 5)) == result


def test_another_owner_sees_nothing(desk):
    job, file = desk.case(), desk.files.put(File("a.csv", b"1"), "me")
    for owner in ("you", ""):
        assert desk.page(owner).jobs == ()
        for look, wanted in ((desk.get, job), (desk.files.read, file), (desk.files.delete, file)):
            with pytest.raises(NotFound):
                look(wanted.id, owner)
        with pytest.raises(InputError, match="/files/ground"):
            desk.submit_operation("ground", {}, {"ground": file.id}, Origin(owner))
    with pytest.raises(NotFound):
        desk.get(f"{job.id}:document", "me")


def test_an_idempotency_key_belongs_to_one_request_of_one_owner(desk):
    origin = Origin("me", idempotency_key="桩 1")
    job = desk.case(origin)
    again = desk.submit_case(dict(reversed(piles.case().items())), origin)
    assert (again.job.id, again.replayed) == (job.id, True)
    with pytest.raises(IdempotencyConflict):
        desk.submit_case(piles.case(1.2), origin)
    assert desk.case(replace(origin, owner="you")).id != job.id
    desk.delete(desk.cancel(job))
    assert not desk.submit_case(piles.case(1.2), origin).replayed


def test_listing_is_newest_first_by_pages_and_by_status(desk):
    made = [desk.case().id for _ in range(5)]
    desk.cancel(desk.get(made[1], "me"))
    first = desk.page("me", limit=3)
    desk.case()
    second = desk.page("me", cursor=first.next_cursor, limit=3)
    assert [job.id for job in first.jobs + second.jobs] == made[::-1]
    assert second.next_cursor is None
    assert [job.id for job in desk.page("me", "cancelled").jobs] == [made[1]]
    assert len(desk.page("me", "queued").jobs) == 5


def test_only_what_has_ended_expires_and_it_leaves_nothing(desk, store):
    desk = Desk(store, result_lifetime_days=0.3 * A_SECOND)
    needed, spare = (desk.files.put(File("a.csv", b"1"), "me") for _ in "ab")
    live = desk.submit_operation("ground", {}, {"ground": needed.id}, ME).job
    done = desk.finish(desk.case(Origin("me", idempotency_key="k")))
    assert (live.expires_at, done.expires_at - done.ended_at) == (None, timedelta(seconds=0.3))

    time.sleep(0.35)
    desk.leases.reap(0)
    assert [job.id for job in desk.page("me").jobs] == [live.id]
    assert desk.files.read(needed.id, "me").content == b"1"
    with pytest.raises(Conflict):
        desk.files.delete(needed.id, "me")
    assert not store.client.keys(f"*{spare.id}*") + store.client.keys("*idempotency*")
    assert store.client.keys(f"*{done.id}*") in ([], [keys.job(done.id, "ended").encode()])
    assert not store.client.exists(keys.listing("me", "succeeded"))

    desk.delete(desk.cancel(live))
    assert not store.client.keys(f"*{needed.id}*") + store.client.keys(f"*{live.id}*")


def test_a_written_file_outlives_its_job_while_another_job_needs_it(desk):
    writer, file = desk.case(), desk.files.put(File("a.csv", b"1"), "me")
    desk.leases.succeed(desk.leases.claim(Lease(writer.id, 1)).lease, b"{}", [file])
    reader = desk.submit_operation("ground", {}, {"ground": file.id}, ME).job
    desk.delete(writer)
    assert desk.files.read(file.id, "me").content == b"1"
    desk.cancel(reader)
    with pytest.raises(NotFound):
        desk.files.info(file.id, "me")


def test_queued_work_and_requests_are_limited_for_each_owner(desk, store):
    desk = Desk(store, max_queued_jobs=2, max_queued_cases=30, max_requests_per_minute=2)
    batch = desk.batch(total=30, chunk_size=10)
    with pytest.raises(OverLimit, match="MAX_QUEUED_CASES"):
        desk.case()
    desk.add_rows(desk.claim_next())
    desk.case()
    with pytest.raises(OverLimit, match="MAX_QUEUED_JOBS"):
        desk.case()
    desk.case(Origin("you"))
    desk.cancel(batch)
    desk.batch(total=29, chunk_size=10)

    for owner in ("me", "me", "you"):
        desk.count_request(owner)
    with pytest.raises(OverLimit) as refused:
        desk.count_request("me")
    assert 50 < refused.value.retry_after_s <= 60


@pytest.mark.parametrize("size", [0, 10, 2**20, 3 * 2**20 + 1])
def test_a_file_of_any_size_comes_back_the_same(desk, store, size):
    file = File("桩.ifc", random.Random(size).randbytes(size), "application/x-step")
    assert desk.files.read(desk.files.put(file, "me").id, "me") == file
    assert not store.client.keys("*staged*")


def test_metrics_and_readiness_are_the_same_from_any_process(desk, store):
    desk.finish(desk.case())
    desk.leases.claim(Lease(desk.case().id, 1))
    desk.case()
    assert desk.readiness().reason == "No worker is running."
    desk.leases.renew("w", 3, 10, ())
    desk.add_counts({"GET 200": 2, "seconds": 1e-5})
    time.sleep(0.02)

    other = Desk(store)
    seen = other.metrics()
    assert seen.queue_depth == {"urgent": 0, "single": 1, "batch": 0}
    assert (seen.running_tasks, seen.live_workers, seen.worker_processes) == (1, 1, 3)
    assert (seen.accepted, seen.ended) == ({"case": 3}, {("case", "succeeded"): 1})
    assert seen.oldest_wait_s >= 0.02
    assert seen.wait_s["case"].buckets[-1] == (float("inf"), 2)
    assert other.counts() == {"GET 200": 2, "seconds": 1e-5}
    assert other.readiness().ready
    desk.leases.renew("w", 3, 0, ())
    assert not other.readiness().ready


def test_a_store_that_is_down_raises_one_error_and_what_it_accepted_survives(desk, store):
    job = desk.case()
    store.kill()
    for call in (desk.case, desk.metrics, lambda: desk.now(job), lambda: desk.wait(job, 30)):
        with pytest.raises(StoreUnavailable):
            call()
    assert not desk.readiness().store
    store.start()
    assert desk.now(job) == job
    desk.case()
    assert store.client.llen(keys.queue("single")) == 2
