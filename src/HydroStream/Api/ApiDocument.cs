using System.ComponentModel;
using System.Reflection;
using HydroStream.Configuration;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;
using HydroStream.Reports;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace HydroStream.Api;

/// <summary>Completes the OpenAPI document. Reports parse their own parameters, so ASP.NET cannot list them.</summary>
internal static class ApiDocument
{
    public static IServiceCollection AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi("v1", options =>
            options
                .AddDocumentTransformer((document, _, _) => DescribeApi(document))
                .AddOperationTransformer((operation, context, _) => DescribeOperation(operation, context))
        );

    private static Task DescribeApi(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "HydroStream",
            Version = "1",
            Description = "Times are UTC unless a report is given a timezone. Errors are problem details (RFC 9457).",
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            "token",
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );
        document.AddComponent<IOpenApiSchema>("Problem", ProblemSchema());
        var token = new OpenApiSecuritySchemeReference("token", document);
        document.Security = [new OpenApiSecurityRequirement { [token] = [] }];
        return Task.CompletedTask;
    }

    private static Task DescribeOperation(OpenApiOperation operation, OpenApiOperationTransformerContext context)
    {
        var report = context.Description.ActionDescriptor.EndpointMetadata.OfType<Report>().FirstOrDefault();
        if (report is not null)
        {
            DescribeReport(operation, report, context.Document);
        }
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "A refusal, whose `detail` names the cause.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new()
                {
                    Schema = new OpenApiSchemaReference("Problem", context.Document),
                },
            },
        };
        return Task.CompletedTask;
    }

    private static void DescribeReport(OpenApiOperation operation, Report report, OpenApiDocument? document)
    {
        operation.Parameters =
        [
            .. report.Parameters.Select(key =>
                Parameter(
                    key,
                    Query.Keys[key].PropertyType,
                    Query.Keys[key].GetCustomAttribute<DescriptionAttribute>()?.Description
                )
            ),
            Parameter("format", typeof(TableFormat), "Default: json."),
        ];
        var rowName = $"{char.ToUpperInvariant(report.Name[0])}{report.Name[1..]}Row";
        document?.AddComponent<IOpenApiSchema>(rowName, RowSchema(report));
        var rows = new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Items = new OpenApiSchemaReference(rowName, document),
        };
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };

        operation.Responses ??= [];
        operation.Responses["200"] = new OpenApiResponse
        {
            Description = "Rows, streamed. The manual's page on queries explains their columns.",
            Content = Enum.GetValues<TableFormat>()
                .ToDictionary(TableWriter.MediaType, format => new OpenApiMediaType
                {
                    Schema = format == TableFormat.Json ? rows : file,
                }),
        };
    }

    /// <summary>Any cell may be empty, and some columns come only with some parameters.</summary>
    private static OpenApiSchema RowSchema(Report report) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = ReportColumns
                .Of(report)
                .ToDictionary(column => column.Name, IOpenApiSchema (column) => CellSchema(column.Kind)),
        };

    private static OpenApiSchema CellSchema(CellKind kind) =>
        kind switch
        {
            CellKind.Number => new() { Type = JsonSchemaType.Number | JsonSchemaType.Null, Format = "double" },
            CellKind.Time => new() { Type = JsonSchemaType.String | JsonSchemaType.Null, Format = "date-time" },
            _ => new() { Type = JsonSchemaType.String | JsonSchemaType.Null },
        };

    private static OpenApiSchema ProblemSchema() =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["type"] = Schema(typeof(string)),
                ["title"] = Schema(typeof(string)),
                ["status"] = Schema(typeof(int)),
                ["detail"] = Schema(typeof(string)),
            },
        };

    private static OpenApiParameter Parameter(string name, Type type, string? description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Query,
            Description = description,
            Schema = Schema(Nullable.GetUnderlyingType(type) ?? type),
        };

    private static OpenApiSchema Schema(Type type) =>
        type switch
        {
            { IsEnum: true } => new()
            {
                Type = JsonSchemaType.String,
                Enum = [.. Enum.GetNames(type).Select(Naming.ToSnakeCase)],
            },
            { GenericTypeArguments: [var item] } => new() { Type = JsonSchemaType.Array, Items = Schema(item) },
            _ => new() { Type = ScalarType(type) },
        };

    private static JsonSchemaType ScalarType(Type type) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Int32 => JsonSchemaType.Integer,
            TypeCode.Double => JsonSchemaType.Number,
            TypeCode.Boolean => JsonSchemaType.Boolean,
            _ => JsonSchemaType.String,
        };
}
