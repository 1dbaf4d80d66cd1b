function varargout = matcompat_record(file, name, varargin)
%MATCOMPAT_RECORD Call a function, return its outputs, and save the call for "matcompat verify".
%   [A, B] = MATCOMPAT_RECORD(FILE, NAME, ARG1, ARG2, ...) is [A, B] = NAME(ARG1, ARG2, ...),
%   and adds the name, arguments and outputs to the .mat file FILE. NAME may be a handle.
%   An anonymous function can be replayed only if it passes its arguments on as they are.
%   If the function fails, the failure is saved, and then raised as usual.
%
%   MATCOMPAT_RECORD({FILE, LABEL}, ...) also gives the call a label for the report.
%
%   Example:
%       Delta = matcompat_record('calls.mat', 'optSensByMertonNI', 0.03, 80, '29-Jun-2017', ...
%           '29-Dec-2017', 'call', 80, 0.16, 0.02, 0.08, 2, 'OutSpec', 'delta');
%
%   Parallel workers must each write to a file of their own.

label = '';
if iscell(file)
    label = char(file{2});
    file = file{1};
end
file = char(file);
[~, ~, extension] = fileparts(file);
if ~strcmpi(extension, '.mat')
    file = [file '.mat'];
end
if isa(name, 'function_handle')
    callee = name;
    name = function_behind(callee);
else
    callee = char(name);
end

record = struct('format', 'matcompat-recording', 'version', 1, 'name', char(name), ...
    'label', label, 'producer', producer(), 'error', '');
record.args = plain(varargin);
record.outputs = {};
varargout = cell(1, max(nargout, 1));
try
    [varargout{:}] = feval(callee, varargin{:});
catch failure
    record.error = failure.message;
    append_record(file, record);
    rethrow(failure);
end
record.outputs = plain(varargout);
append_record(file, record);
end

function name = function_behind(handle)
% The text of the handle; but for @(a, b) f(a, b) and @(varargin) f(varargin{:}), that is f.
name = func2str(handle);
parts = regexp(regexprep(name, '\s', ''), '^@\((.+?)\)(\w+)\((.+)\)$', 'tokens', 'once');
if ~isempty(parts) && strcmp(regexprep(parts{1}, 'varargin$', 'varargin{:}'), parts{3})
    name = parts{2};
end
end

function append_record(file, record)
% One variable a call, so that earlier calls are never rewritten.
% dir, unlike exist, does not look for the file along MATLAB's path.
if isempty(dir(file))
    wrapper.call_000001 = record;
    save(file, '-v7', '-struct', 'wrapper');
    return
end
taken = who('-file', file);
number = numel(taken) + 1;
while any(strcmp(taken, sprintf('call_%06d', number)))
    number = number + 1;
end
wrapper.(sprintf('call_%06d', number)) = record;
if in_octave()
    save(file, '-v7', '-append', '-struct', 'wrapper');
else
    save(file, '-struct', 'wrapper', '-append');
end
end

function value = plain(value)
% Objects become plain data, so that the file needs only SciPy. A datetime keeps its wall clock.
if iscell(value)
    value = cellfun(@plain, value, 'UniformOutput', false);
elseif isa(value, 'datetime')
    value = struct('matcompat_datetime', datenum(value));
elseif isa(value, 'string') || isa(value, 'categorical')
    value = cellstr(value);
    if isscalar(value)
        value = value{1};
    end
end
end

function text = producer()
if in_octave()
    text = ['Octave ' version()];
else
    text = ['MATLAB ' version()];
end
end

function answer = in_octave()
answer = exist('OCTAVE_VERSION', 'builtin') ~= 0;
end
