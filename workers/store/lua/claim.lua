-- Turn a message into a lease on the job's next piece. A duplicate message gets nothing.
local id, ticket, lease, version, batch_queue = unpack(ARGV)
local pending = key_of(id) .. ':pending'

local function rank(release)
  local major, minor, patch = string.match(release, '^(%d+)%.(%d+)%.?(%d*)')
  return (major * 1000 + minor) * 1000 + (tonumber(patch) or 0)
end

local function start_again(batch)
  take_leases(batch)
  for field in pairs(batch) do
    if string.match(field, '^lost') or field == 'failed_rows' then unset(batch, field) end
  end
  redis.call('UNLINK', key_of(id) .. ':rows', pending)
  progress(batch, 0 - batch.done)
  set(batch, 'cursor', 0)
  charge_job(batch)
end

local job = read_job(id)
if not job or not job.lane or job.ticket ~= ticket then return {outbox} end
-- Left as it is, the reaper offers it again, and a worker of the later release takes it.
if not is_known(job) or (job.version and rank(job.version) > rank(version)) then return {outbox} end

-- All the rows of a batch, and its conclusion, come from one release.
if is_shared(job) and job.version ~= version then
  if job.started then start_again(job) end
  set(job, 'version', version)
end

if tonumber(job.done) < tonumber(job.total) and is_over_quota(job.owner, job, 0) then
  finish(job, 'failed', cjson.encode({code = 'over_quota'}))
  return {outbox}
end

local piece = redis.call('LINDEX', pending, 0)
local start, stop, attempts = tonumber(job.cursor), math.min(job.cursor + job.chunk, job.total), 0
if piece then start, stop, attempts = read_piece(piece) end
set(job, 'lease:' .. ticket, start .. ':' .. stop .. ':' .. attempts + 1)
redis.call('ZADD', P .. 'leases', now + lease, id .. ':' .. ticket)
if piece then redis.call('LPOP', pending) else set(job, 'cursor', stop) end

-- How far the workers have come in this lane: the reaper looks for messages left behind.
local published = redis.call('ZSCORE', P .. 'ready:' .. job.lane, id)
in_memory_only('HSET', P .. 'reaper', 'reached:' .. job.lane, published or 0)
withdraw(job)
if not is_shared(job) then promote_batch(batch_queue) end

if job.status == 'queued' then
  set_status(job, 'running')
  set(job, 'started', now)
  observe('wait', job, now - job.created)
end
-- The next chunk goes to the back of its key's line, so that batches take turns.
if redis.call('EXISTS', pending) == 1 or tonumber(job.cursor) < tonumber(job.total) then
  offer(job, 'batch')
end
-- A case's document comes along, which saves its worker a round trip.
local document = key_of(id) .. ':document'
local sole = job.kind == 'case' and redis.call('LLEN', document) == 1
return {outbox, redis.call('HGETALL', key_of(id)), start, stop, attempts + 1,
  sole and redis.call('LINDEX', document, 0) or ''}
